# The quorum protocol has no length prefix, so its messages come from taps. No bytes leave the servers.
channels: []
taps:
  - method: org.apache.zookeeper.server.quorum.QuorumPacket#serialize
    kind: sent
    type: packet
    fields: {type: this.type, zxid: this.zxid}
  - method: org.apache.zookeeper.server.quorum.QuorumPacket#deserialize
    kind: received
    type: packet
    fields: {type: this.type, zxid: this.zxid}
  # This also sees the leader's own ack, which is never a packet.
  - method: org.apache.zookeeper.server.quorum.Leader#processAck
    at: entry
    type: ack
    fields: {server: arg0, zxid: arg1}
