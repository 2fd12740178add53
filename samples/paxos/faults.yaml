# All that Paxos claims to survive.
faults:
  rules:
    - {action: drop, probability: 0.1}
    - {action: duplicate, probability: 0.1}
    - {action: reorder, probability: 0.1, by: 100ms}
    - {action: delay, probability: 0.3, by: 1ms..50ms}
