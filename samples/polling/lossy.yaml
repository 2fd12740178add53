# The paper's experiment: one message in ten is lost.
channels:
  - name: polling
    framing: lines
    decoder: json
faults:
  rules:
    - {action: drop, probability: 0.1}
