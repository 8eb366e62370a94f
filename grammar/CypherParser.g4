// The statements of wend's Cypher: openCypher, the CHEAPEST operator, the graph definitions of
// SQL/PGQ, and Neo4j's indexes and constraints.
parser grammar CypherParser;

options { tokenVocab = CypherLexer; }

statement: prefix* body ';'* EOF;

prefix: EXPLAIN | PROFILE | CYPHER option*;
option: name '=' optionValue;
optionValue: (INTEGER | FLOAT) NAME? | name ('-' name)*;

body
  : use? query
  | use
  | createGraph
  | dropGraph
  | showGraphs
  | pathIndexStatement
  | indexStatement
  | transactionControl
  ;

use: USE name;
transactionControl: BEGIN | COMMIT | ROLLBACK;

// Clauses

query: clauses unionPart*;
unionPart: UNION ALL? clauses;
clauses: clause+;

clause
  : matchClause | unwindClause | callClause | subqueryClause | loadClause | withClause
  | returnClause | updateClause
  ;

matchClause: OPTIONAL? MATCH pattern (',' pattern)* cheapest? avoid? where?;
cheapest: CHEAPEST (ALL | pathCount)? SUM expression (AS variable)?;
// A count that is negative or no integer is parsed, so that the planner can explain it.
pathCount: '-'? (INTEGER | FLOAT) | parameter;
avoid: AVOID expression;
where: WHERE expression;

unwindClause: UNWIND expression AS variable;

callClause:
  CALL name ('.' name)* (LPAREN expressions? ')')?
  (YIELD (STAR | yieldItem (',' yieldItem)* where?))?;
yieldItem: name (AS variable)?;

subqueryClause: OPTIONAL? CALL (LPAREN (STAR | variable (',' variable)*)? ')')? '{' query '}';

loadClause:
  LOAD CSV (WITH HEADERS)? FROM expression AS variable
  (FIELDTERMINATOR delimiter=(SINGLE_QUOTED | DOUBLE_QUOTED))?;

updateClause
  : CREATE pattern (',' pattern)*
  | MERGE pattern mergeAction*
  | setItems
  | REMOVE removeItem (',' removeItem)*
  | DETACH? DELETE expressions
  | FOREACH '(' variable IN expression '|' updateClause+ ')'
  ;
mergeAction: ON (CREATE | MATCH) setItems;
setItems: SET setItem (',' setItem)*;
setItem: assignee (labels | (EQ | PLUS_EQ) expression);
removeItem: assignee labels?;
assignee: atom suffix*;

withClause: WITH projection where?;
returnClause: RETURN projection;
projection:
  DISTINCT? (STAR | projectionItem) (',' projectionItem)*
  (ORDER BY sortItem (',' sortItem)*)? ((SKIP_ | OFFSET) skip=expression)? (LIMIT limit=expression)?;
projectionItem: expression (AS name)?;
sortItem: expression (ASC | ASCENDING | DESC | DESCENDING)?;

// Patterns

pattern: (variable '=')? (shortest? chain | function=NAME '(' chain ')');
shortest: (ANY | ALL) SHORTEST | SHORTEST pathCount;
chain: chainNode (edgePattern chainNode)*;
chainNode: nodePattern | bare=variable;
// A pattern inside an expression, which could not tell a bare node from a number.
walk: nodePattern (edgePattern nodePattern)+;

nodePattern: '(' variable? (':' labelChoice)? properties? where? ')';
// Where a `|` could also end the condition of a comprehension, it does.
labelChoice: labelTerm ('|' ':'? labelTerm)*?;
labelTerm: labelFactor (('&' | ':') labelFactor)*;
labelFactor: BANG* (name | '(' labelChoice ')');
labels: (':' name)+;
properties: mapLiteral | parameter;

edgePattern: LT? '-' ('[' edgeDetail ']')? '-' GT? quantifier?;
// After a type, `|` may bring another type or a selector. Where both parse, the earlier wins.
edgeDetail: variable? types? hops? properties? ((BAR | WHERE) selector=expression)?;
types: ':' name ('|' ':'? name)*;
hops: '*' low=INTEGER? (RANGE high=INTEGER?)?;
quantifier: PLUS | STAR | '{' low=INTEGER? (COMMA high=INTEGER?)? '}';

// Expressions
//
// A rule for each level of precedence would put a dozen nodes into the parse tree for every
// operand. So the operators stand in one flat list, which parser/operator_builder.cpp groups. Each
// line of them binds tighter than the one before, and NOT stands between the first two.

expression:
  NOT* operand
  ( (OR | XOR | AND) NOT* operand
  | ('=' | '<>' | '<' | '<=' | '>' | '>=') operand
  | (IN | STARTS WITH | ENDS WITH | CONTAINS | MATCHES) operand | IS NOT? NULL_
  | ('+' | '-' | '||' | '*' | '/' | '%' | '^') operand
  )*;
operand: (PLUS | MINUS)* atom suffix* (COLON labelChoice)?;
suffix
  : '.' name
  | '[' (RANGE to=expression? | from=expression (RANGE to=expression?)?) ']'
  ;

atom
  : literal
  | parameter
  | walk
  | '(' expression ')'
  | comprehension
  | patternComprehension
  | listLiteral
  | mapLiteral
  | caseExpression
  | quantified
  | reduction
  | subquery
  | call
  | mapProjection
  | variable
  ;

literal: INTEGER | FLOAT | SINGLE_QUOTED | DOUBLE_QUOTED | TRUE | FALSE | NULL_;
parameter: '$' (name | INTEGER);
listLiteral: '[' (item (',' item)*)? ']';
mapLiteral: '{' (name ':' item (',' name ':' item)*)? '}';
// Scripts are mostly literals, which this spares a dozen rules each.
item: literal | expression;
// Some items of a long list, which parser/long_lists.cpp parses apart from their statement.
items: item (',' item)* EOF;
mapProjection: variable '{' (mapPart (',' mapPart)*)? '}';
mapPart: '.' (STAR | name) | name ':' expression | variable;
iteration: variable IN expression where?;
comprehension: '[' iteration ('|' expression)? ']';
patternComprehension: '[' (variable '=')? walk where? '|' expression ']';
subquery: kind=(EXISTS | COUNT | COLLECT) '{' (query | pattern (',' pattern)* where?) '}';
quantified: kind=(ALL | ANY | NONE | SINGLE) '(' iteration ')';
reduction: REDUCE '(' variable '=' expression ',' iteration '|' expression ')';
caseExpression:
  CASE subject=expression? (WHEN branches+=expression THEN branches+=expression)+
  (ELSE otherwise=expression)? END;
call: variable ('.' name)* '(' (STAR | DISTINCT? expressions)? ')';
expressions: expression (',' expression)*;

// Graph definitions

createGraph:
  CREATE (OR REPLACE)? TEMPORARY? PROPERTY GRAPH sqlName
  ((VERTEX | NODE) TABLES '(' nodeTable (',' nodeTable)* ')')?
  ((EDGE | RELATIONSHIP) TABLES '(' edgeTable (',' edgeTable)* ')')?;
nodeTable: elementTable exposure*;
edgeTable: elementTable SOURCE edgeEnd DESTINATION edgeEnd exposure*;
elementTable: (schema=sqlName '.')? table=sqlName (AS alias=sqlName)? (KEY columns)?;
edgeEnd: KEY own=columns (REFERENCES (sqlName '.')? target=sqlName referenced=columns?)?;
exposure
  : LABEL sqlName
  | PROPERTIES '(' (exposedColumn (',' exposedColumn)*)? ')'
  | NO PROPERTIES
  | DYNAMIC (LABEL | PROPERTIES) '(' sqlName ')'
  ;
exposedColumn: sqlName (AS sqlName)?;
columns: '(' sqlName (',' sqlName)* ')';

dropGraph: DROP PROPERTY GRAPH (IF EXISTS)? sqlName;
showGraphs: SHOW PROPERTY? GRAPHS;

// Path indexes

pathIndexStatement:
  use? ( createPathIndex
       | REFRESH PATH INDEX sqlName FULL?
       | DROP PATH INDEX (IF EXISTS sqlName | sqlName (IF EXISTS)?)
       | SHOW PATH (INDEXES | INDEX));
createPathIndex:
  CREATE PATH INDEX (IF NOT EXISTS sqlName | sqlName (IF NOT EXISTS)?)
  FOR '(' ')' edgePattern '(' ')' SUM expression (USING pathIndexKind)?;
pathIndexKind: name name? indexSize?;
indexSize: '-'? (INTEGER | FLOAT);

// Indexes and constraints on properties, in Neo4j's present and earlier spellings

indexStatement:
  use? ( createIndex
       | createConstraint
       | DROP (INDEX | CONSTRAINT) name (IF EXISTS)?
       | SHOW ALL? (INDEX | INDEXES | CONSTRAINT | CONSTRAINTS));
createIndex:
  CREATE kind=NAME? INDEX title=name? (IF NOT EXISTS)?
  (FOR chain ON indexedProperties | ON ':' label=name '(' keys+=name (',' keys+=name)* ')');
createConstraint:
  CREATE CONSTRAINT title=name? (IF NOT EXISTS)? (FOR | ON) chain (REQUIRE | ASSERT)
  indexedProperties IS ((NODE | RELATIONSHIP | NAME)? (UNIQUE | KEY) | NOT NULL_);
indexedProperties: indexedProperty | '(' indexedProperty (',' indexedProperty)* ')';
indexedProperty: variable '.' name;

// Names

sqlName: name | DOUBLE_QUOTED;

// Any word may name a label, a type, a property or a column.
name
  : variable
  | AND | AS | CASE | CONTAINS | DISTINCT | ELSE | ENDS | FALSE | IN | IS | MATCH | NOT | NULL_
  | OPTIONAL | OR | RETURN | STARTS | THEN | TRUE | UNWIND | WHEN | WHERE | WITH | XOR
  ;

variable
  : NAME | BACKTICKED
  | ALL | ANY | ASC | ASCENDING | AVOID | BEGIN | BY | CALL | CHEAPEST | COMMIT | CREATE | CYPHER
  | DESC | DESCENDING | DESTINATION | DROP | DYNAMIC | EDGE | END | EXISTS | EXPLAIN | GRAPH
  | GRAPHS | IF | KEY | LABEL | LIMIT | NO | NODE | NONE | ORDER | PROFILE | PROPERTIES | PROPERTY
  | REDUCE | REFERENCES | RELATIONSHIP | REPLACE | ROLLBACK | SHORTEST | SHOW | SINGLE | SKIP_
  | SOURCE | SUM | TABLES | TEMPORARY | USE | VERTEX | YIELD
  | FOR | HIERARCHY | INDEX | INDEXES | LANDMARKS | PARTITIONS | PATH | REFRESH | SEGMENTS | USING
  | FULL | WEIGHT
  | ASSERT | COLLECT | CONSTRAINT | CONSTRAINTS | COUNT | CSV | DELETE | DETACH | FIELDTERMINATOR
  | FOREACH | FROM | HEADERS | LOAD | MERGE | OFFSET | ON | REMOVE | REQUIRE | SET | UNION | UNIQUE
  ;
