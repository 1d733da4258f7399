accepted:
  score: 100
wrong_answer/knight_steps:
  score: 20
