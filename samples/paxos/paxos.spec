import library

safety agreement "only one value is decided":
  agreement(sent decide, value)

safety validity "the decided value was proposed":
  validity(sent propose, sent decide, value)

liveness decision "a proposer decides in time":
  each _ sent propose() to p has within 30s some p sent decide()
