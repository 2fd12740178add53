config: overhear.yaml
plugins: [properties/target/polling-properties.jar]
command: [java, -jar, program/target/polling.jar, --transport, netty,
          --jvm-option, "-Doverhear.node={name}", --jvm-option, "-Doverhear.role={role}"]
scenes:
  - title: 1 poller and 10 pollees on Netty, each in its own JVM
  - title: "The same with a bug: one pollee stalls before it reads the outcome"
    arguments: [--bug, stall]
    violates: [L2]
