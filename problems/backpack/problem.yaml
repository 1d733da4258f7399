problem_format_version: 2025-09
type: scoring
name: School Trip
uuid: 4f0c7d0e-62b1-4c55-9a53-7be1a2c9d301
source: Podium samples
limits:
  time_limit: 1
  memory: 256
