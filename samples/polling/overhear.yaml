channels:
  - name: polling
    framing: lines
    decoder: json
