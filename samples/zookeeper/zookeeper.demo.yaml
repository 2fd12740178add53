config: overhear.yaml
specs: [zookeeper.spec]
command: [java, -jar, program/target/zookeeper.jar,
          --jvm-option, "-Doverhear.node={name}", --jvm-option, "-Doverhear.role={role}"]
scenes:
  - title: ZooKeeper 3.9.6, as servers and then the leader are killed and restarted
    may-be-inconclusive: [one_leader, majority]
  - title: "The same on 3.9.3, which loses acknowledged writes (ZOOKEEPER-4925)"
    arguments: [--release, 3.9.3]
    violates: [no_gaps, no_lost_commit]
    may-be-inconclusive: [one_leader, majority]
