# The Raft of Kafka's controllers.
const VOTERS = 3
const FETCH_TIMEOUT = 2s
const SLACK = 2s   # for a leader to notice, on a busy machine
const BEGIN = "BeginQuorumEpochRequestData"

safety one_leader "one node begins each epoch":
  each a sent request(api: BEGIN, epoch) has no b sent request(api: BEGIN, epoch) where b != a

safety elected "an epoch begins only after a majority has voted":
  each l sent request(api: BEGIN, epoch) has
    1 + count(voter: voter sent vote(epoch, granted: true, pre: false) to l) > VOTERS / 2

safety one_vote "a voter grants one vote in each epoch":
  each voter sent vote(epoch, granted: true, pre: false) to a has
    no voter sent vote(epoch, granted: true, pre: false) to b where b != a

safety high_watermark "the high watermark never falls, nor passes what a majority has fetched":
  each l did commit(epoch, offset) has
    (last l did commit(offset: previous) has offset >= previous)
    and 1 + count(f: l received fetch(epoch, offset: fetched) from f where fetched >= offset) > VOTERS / 2

liveness resigns "a leader that a majority no longer fetches from resigns":
  each l received fetch(epoch) as t has within (1.5 * FETCH_TIMEOUT + SLACK)
    1 + count(f: l received fetch(epoch) from f as later where later.clock > t.clock) > VOTERS / 2
    or (some l did resign(epoch))
    or not running(l)
