name: Hello, Contest!
source: Podium samples
validator_flags: case_sensitive
limits:
  memory: 256
