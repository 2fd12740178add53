# The library: "import library" makes these available. docs/cookbook.md shows each in use.
# Where a definition takes a key, that field tells one message or request from another.

# Each request is answered, by the node that was asked, within a bound.
define answered_within(type request, type response, field key, bound):
  each client sent request(key) to server has
    within bound some client received response(key) from server

# No node receives a message twice from one sender.
define at_most_once(type message, field key):
  each receiver received message(key) from sender as again has
    no receiver received message(key) from sender as first where first before again

# The messages of one sender arrive in the order in which it sent them.
define fifo_delivery(type message, field key):
  each receiver received message(key) from sender has
    last receiver received message(key: overtaker) from sender has
      no sender sent message(key) to receiver as first,
         sender sent message(key: overtaker) to receiver as second
        where first before second

# No message arrives after one whose sending it happened before, whoever sent them.
define causal_delivery(type message, field key):
  each receiver received message(key) from sender as arrival,
       sender sent message(key) to receiver as first has
    no other sent message(key: overtaker) to receiver as second,
       receiver received message(key: overtaker) from other as early
      where first before second and early before arrival

# Nothing is received that was not sent.
define no_creation(type message, field key):
  each receiver received message(key) from sender has some sender sent message(key) to receiver

# Each entry comes after the exit of every other node that entered. That is meant causally, so two
# sections that merely happened not to overlap are a violation too.
define mutual_exclusion(event enter, event exit):
  each node enter() as entry has
    each holder enter() where holder != node has
      last holder enter() as held has
        some holder exit() as release where held before release and release before entry

# All decisions are for one value.
define agreement(event decide, field value):
  each node decide(value) has no other decide(value: rival) where rival != value

# All decisions for one key, such as a slot in a log, are for one value.
define agreement_per(event decide, field key, field value):
  each node decide(key, value) has no other decide(key, value: rival) where rival != value

# What is decided was proposed.
define validity(event propose, event decide, field value):
  each node decide(value) has some _ propose(value)

# No two nodes lead in one term.
define one_leader_per_term(event lead, field term):
  each leader lead(term) has no rival lead(term) where rival != leader

# A commit follows acknowledgements from enough distinct nodes.
define quorum_before_commit(event commit, type ack, field key, needed):
  each leader commit(key) has count(voter: leader received ack(key) from voter) >= needed

# A node's value never falls.
define monotonic(event change, field value):
  each node change(value) has last node change(value: previous) has value >= previous

# After a beat, a node beats again within a bound, unless it stops.
define heartbeat_every(event beat, bound):
  each node beat() as latest has
    within bound (some node beat() as next where latest before next)
      or (some node stopped() as end where latest before end)
