name: Print Run
source: Podium samples
limits:
  memory: 256
