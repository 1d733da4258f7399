<h1>Podium</h1>
