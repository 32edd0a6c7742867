formatVersion: 1
knownFailures:
  S-02: Fixed in release 4.3
  S-P[Coverage.payor]: 'Ticket: 481'
