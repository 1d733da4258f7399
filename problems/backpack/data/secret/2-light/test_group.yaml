max_score: 30
score_aggregation: pass-fail
input_validator_args: [--capacity, "10000"]
