import library

safety exclusion "no two critical sections are concurrent":
  mutual_exclusion(sent enter, sent exit)

safety order "requests are served in the order of their clocks, and then of their names":
  each p sent enter(ticket) has
    last q sent enter(ticket: earlier) has earlier < ticket or earlier == ticket and q < p

liveness served "every request is served":
  each p sent request(ticket) has within 20s some p sent enter(ticket)
