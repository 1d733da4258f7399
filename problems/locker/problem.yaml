problem_format_version: 2025-09
type: [pass-fail, interactive]
name: The Forgotten Locker
uuid: 9b2e51aa-0d47-4f0b-8c1e-53d6f7a48e02
source: Podium samples
limits:
  time_limit: 1
  memory: 256
