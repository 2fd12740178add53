# Raft's thread touches no socket, so peers come from fields, and each agent's id option. Where two
# releases differ, both ways are listed.
channels: []
taps:
  - method: [org.apache.kafka.raft.KafkaNetworkChannel#send, kafka.raft.KafkaNetworkChannel#send]
    kind: sent
    type: request
    fields:
      api: arg0.data.class
      epoch: arg0.data.topics[0].partitions[0].leaderEpoch
    peer: arg0.destination.id | arg0.destinationId
  - method: org.apache.kafka.raft.KafkaRaftClient#handleVoteRequest
    kind: sent
    at: exit
    type: vote
    fields:
      epoch: return.topics[0].partitions[0].leaderEpoch
      granted: return.topics[0].partitions[0].voteGranted
      pre: arg0.data.topics[0].partitions[0].preVote | false
    peer: arg0.data.topics[0].partitions[0].replicaId | arg0.data.topics[0].partitions[0].candidateId
  # A leader gets here with each Fetch that it accepts.
  - method: org.apache.kafka.raft.LeaderState#updateReplicaState
    kind: received
    at: entry
    type: fetch
    fields: {epoch: this.epoch, offset: arg2.offset}
    peer: arg0.id | arg0
  - method: org.apache.kafka.raft.KafkaRaftClient#onUpdateLeaderHighWatermark
    at: entry
    type: commit
    fields: {epoch: arg0.epoch, offset: arg0.highWatermark.offset}
  - method: org.apache.kafka.raft.LeaderState#close
    type: resign
    fields: {epoch: this.epoch}
