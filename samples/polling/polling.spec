# The five properties of Liu and Stoller's paper. PollingProperties.java says the same in Java.

safety S1 "every reply is in before the outcome goes out":
  each p sent outcome(id) as o has
    each r in pollee has
      some p received reply(id) from r as a where a before o

safety S2 "all pollees end with the same outcome":
  each p sent outcome(id, value) has
    finally each r in pollee has some r received outcome(id, value)

liveness L1 "a question gets its first reply in time":
  each p sent question(id) has within 2s some p received reply(id)

liveness L2 "each pollee gets the outcome in time":
  each p sent outcome(id) to r has within 2s some r received outcome(id)

liveness total "the polling gets done in time":
  within 60s each r in pollee has some r received outcome()
