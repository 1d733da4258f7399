name: Pizza Night
source: Podium samples
validator_flags: float_tolerance 1e-6
limits:
  memory: 256
