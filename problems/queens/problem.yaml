problem_format_version: 2025-09
type: [scoring, submit-answer]
name: Peaceful Queens
uuid: c81d3b67-5e94-47a2-b0f8-2a9c64e1d703
source: Podium samples
limits:
  time_limit: 1
