config: overhear.yaml
specs: [kafka.spec]
command: [java, -jar, program/target/kafka.jar, --jvm-option, "-Doverhear.node={name}",
          --jvm-option, "-Doverhear.role={role}", --jvm-option, "-Doverhear.id={id}",
          --jvm-option, -Doverhear.eager=true]
scenes:
  - title: Kafka 4.4.0's controllers, as the leader and then both followers are killed
    may-be-inconclusive: [one_leader, one_vote, high_watermark]
  - title: "The same on 3.6.2, whose isolated leader never resigns (KAFKA-15489)"
    arguments: [--release, 3.6.2]
    violates: [resigns]
    may-be-inconclusive: [one_leader, one_vote, high_watermark]
