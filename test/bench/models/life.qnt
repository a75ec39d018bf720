// The same as life.ea. The board is one list, row after row, which Quint reads faster than a set or a map of pairs.
module life {
  var board: List[int]
  var generation: int

  pure val squares = range(0, 4096)
  pure val pentomino = Set((31, 30), (32, 30), (30, 31), (31, 31), (31, 32))
  val population = board.foldl(0, (sum, cell) => sum + cell)

  action init = all {
    generation' = 0,
    board' = squares.foldl([], (cells, at) => cells.append(if (pentomino.contains((at % 64, at / 64))) 1 else 0)),
  }

  action step = all {
    generation' = generation + 1,
    board' = squares.foldl([], (cells, at) => {
      val col = at % 64
      val row = at - col
      val west = (col + 63) % 64
      val east = (col + 1) % 64
      val north = (row + 4032) % 4096
      val south = (row + 64) % 4096
      val crowd = board[north + west] + board[north + col] + board[north + east]
        + board[row + west] + board[row + east]
        + board[south + west] + board[south + col] + board[south + east]
      cells.append(if (crowd == 3) 1 else if (crowd == 2) board[at] else 0)
    }),
  }
}
