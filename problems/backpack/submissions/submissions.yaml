accepted:
  score: 100
time_limit_exceeded/every_subset.c:
  score: 20
run_time_error/by_weight.py:
  score: 30
wrong_answer/greedy.py:
  score: 0
