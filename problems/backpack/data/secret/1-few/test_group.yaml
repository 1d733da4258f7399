max_score: 20
score_aggregation: pass-fail
input_validator_args: [--things, "15"]
