specs: [mutex.spec]
command: [java, -jar, program/target/mutex.jar,
          --jvm-option, "-Doverhear.node={name}", --jvm-option, "-Doverhear.role={role}"]
scenes:
  - title: Lamport's mutual exclusion among 3 JVMs
  - title: "The same with a bug: p3 waits a second instead of waiting for the others"
    arguments: [--bug, impatient]
    violates: [exclusion]
