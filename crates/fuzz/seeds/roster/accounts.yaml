- id: t1
  username: t1
  password: secret-1
  type: team
  team_id: "1"
  name: Team one
- {username: j, type: judge, password: secret-2}
