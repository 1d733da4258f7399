name: The Long Corridor
source: Podium samples
limits:
  memory: 256
