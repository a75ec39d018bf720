// The same as counter.ea.
module counter {
  var count: int
  var total: int

  action init = all {
    count' = 0,
    total' = 0,
  }

  action step = all {
    count' = count + 1,
    total' = (total + count) % 1000003,
  }
}
