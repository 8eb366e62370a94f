// A tour of seven made-up islands. To load them:
//   wend import islands.db --nodes Port=ports.csv --edges FERRY=ferries.csv

// The three fastest crossings that call at no port in a storm.
MATCH p = (:Port {name: 'Alder'})-[f:FERRY | NOT endNode(f).storm]->(:Port {name: 'Gannet'})
CHEAPEST 3 SUM 60 * f.km / (f.knots * 1.852) AS time
RETURN [port IN nodes(p) | port.name] AS fastest, toInteger(round(time)) AS minutes;

// The lowest fares between all ports with a customs house. Ferries sail both ways.
MATCH p = (a:Port {customs: true})-[f]-(b:Port {customs: true})
CHEAPEST SUM f.fare AS fare
WHERE a.name < b.name
RETURN [port IN nodes(p) | port.name] AS cheapest, fare ORDER BY fare;

// The shortest way in at most three legs, never sailing Alder, Cairn, Firth in a row.
MATCH p = (:Port {name: 'Alder'})-[f*..3]-(:Port {name: 'Gannet'})
CHEAPEST SUM f.km AS km
AVOID [['Alder', 'Cairn', 'Firth']]
RETURN [port IN nodes(p) | port.name] AS detour, km;

// The three ports nearest to Ebb.
MATCH (a:Port {name: 'Ebb'})-[f]-(b)
CHEAPEST SUM f.km AS km
WHERE b <> a
RETURN b.name AS nearest, km ORDER BY km LIMIT 3;
