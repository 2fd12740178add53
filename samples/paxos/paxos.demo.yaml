specs: [paxos.spec]
command: [java, -jar, program/target/paxos.jar,
          --jvm-option, "-Doverhear.node={name}", --jvm-option, "-Doverhear.role={role}"]
scenes:
  - title: Paxos with 2 proposers and 3 acceptors
  - title: "The same with a bug: proposers ignore what was accepted before"
    arguments: [--bug, forgetful]
    violates: [agreement]
