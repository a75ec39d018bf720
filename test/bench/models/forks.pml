/* The same as forks.ea. Each move is one d_step, so that SPIN stores exactly the states that we do. */
#define SEATS 16
#define RESTING 0
#define REACHING 1
#define DINING 2
#define OWN held[_pid]
#define OTHER held[(_pid + 1) % SEATS]

byte doing[SEATS];
bool held[SEATS];

active [SEATS] proctype diner() {
  do
  :: d_step { doing[_pid] == RESTING && !OWN -> OWN = true; doing[_pid] = REACHING }
  :: d_step { doing[_pid] == REACHING && !OTHER -> OTHER = true; doing[_pid] = DINING }
  :: d_step { doing[_pid] == DINING -> OWN = false; OTHER = false; doing[_pid] = RESTING }
  od
}
