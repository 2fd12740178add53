# ZooKeeper's atomic broadcast. A zxid is an epoch in its high 32 bits, and a counter in its low ones.
const SERVERS = 3
const SYNC_LIMIT = 5s   # syncLimit times tickTime

const PROPOSAL = 2
const COMMIT = 4
const NEWLEADER = 10
const DIFF = 13
const TRUNC = 14
const SNAP = 15

define epoch(zxid): zxid >> 32
define follows(zxid, previous):
  zxid == previous + 1 or (epoch(zxid) > epoch(previous) and zxid & 0xffffffff == 1)

safety one_leader "one server leads each epoch":
  each a sent packet(type: NEWLEADER, zxid) has no b sent packet(type: NEWLEADER, zxid) where b != a

safety majority "a leader commits its own proposals only after a majority has acked them":
  each l sent packet(type: COMMIT, zxid) where (some l sent packet(type: NEWLEADER, zxid: epoch(zxid) << 32)) has
    count(server: l did ack(server, zxid)) > SERVERS / 2

safety no_gaps "a follower's proposals are consecutive, and between two syncs its commits rise":
  (each f received packet(type: PROPOSAL, zxid) has
    last f received packet(type, zxid: previous) where type in [PROPOSAL, DIFF, TRUNC, SNAP] has
      type in [DIFF, SNAP] or follows(zxid, previous))
  and
  (each f received packet(type: COMMIT, zxid) has
    last f received packet(type, zxid: previous) where type in [COMMIT, DIFF, TRUNC, SNAP] has
      type != COMMIT or zxid > previous)

safety no_lost_commit "no sync truncates a follower below what it has committed":
  each f received packet(type, zxid) where type in [DIFF, TRUNC, SNAP] has
    no f received packet(type: COMMIT, zxid: committed) where type == TRUNC and committed > zxid

liveness committed "a proposal is committed, or a new epoch begins":
  each l sent packet(type: PROPOSAL, zxid) has within SYNC_LIMIT
    (some l sent packet(type: COMMIT, zxid))
    or some _ sent packet(type: NEWLEADER, zxid: next) where next > zxid
