config: overhear.yaml
plugins: [properties/target/polling-properties.jar]
command: [java, -jar, program/target/polling.jar, --transport, sockets,
          --jvm-option, "-Doverhear.node={name}", --jvm-option, "-Doverhear.role={role}"]
scenes:
  - title: 1 poller and 10 pollees on plain sockets, each in its own JVM
  - title: "The same with a bug: the poller counts replies, and one pollee replies twice"
    arguments: [--bug, duplicate-reply]
    violates: [S1]
