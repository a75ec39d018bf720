// The same as philosophers.ea, but a turn in which the chosen diner must wait counts as a move too.
module philosophers {
  var dining: int -> bool
  var held: int -> bool
  var moves: int

  pure val seats = 0.to(4)
  val orderly = seats.forall(s => {
    val beside = (s + 1) % 5
    held.get(beside) == (dining.get(s) or dining.get(beside)) and not(dining.get(s) and dining.get(beside))
  })

  action init = all {
    dining' = seats.mapBy(_ => false),
    held' = seats.mapBy(_ => false),
    moves' = 0,
  }

  action turn(me: int, beside: int, eats: bool): bool = all {
    dining' = dining.set(me, eats),
    held' = held.set(me, eats).set(beside, eats),
  }

  action step = {
    nondet me = seats.oneOf()
    val beside = (me + 1) % 5
    all {
      moves' = moves + 1,
      if (dining.get(me)) turn(me, beside, false)
      else if (held.get(me) or held.get(beside)) all { dining' = dining, held' = held }
      else turn(me, beside, true),
    }
  }
}
