// The statements of wend's Cypher: openCypher's reading clauses, the CHEAPEST operator, and the
// graph definitions of SQL/PGQ.
parser grammar CypherParser;

options { tokenVocab = CypherLexer; }

statement: prefix* body ';'* EOF;

prefix: EXPLAIN | PROFILE | CYPHER option*;
option: name '=' optionValue;
optionValue: (INTEGER | FLOAT) NAME? | name ('-' name)*;

body
  : use? clause+
  | use
  | createGraph
  | dropGraph
  | showGraphs
  | pathIndexStatement
  | transactionControl
  ;

use: USE name;
transactionControl: BEGIN | COMMIT | ROLLBACK;

// Clauses

clause: matchClause | unwindClause | callClause | withClause | returnClause;

matchClause: OPTIONAL? MATCH pattern (',' pattern)* cheapest? avoid? where?;
cheapest: CHEAPEST (ALL | pathCount)? SUM expression (AS variable)?;
// A count that is negative or no integer is parsed, so that the planner can explain it.
pathCount: '-'? (INTEGER | FLOAT) | parameter;
avoid: AVOID expression;
where: WHERE expression;

unwindClause: UNWIND expression AS variable;

callClause: CALL name ('.' name)* '(' expressions? ')' (YIELD yieldItem (',' yieldItem)* where?)?;
yieldItem: variable (AS variable)?;

withClause: WITH projection where?;
returnClause: RETURN projection;
projection:
  DISTINCT? (STAR | projectionItem) (',' projectionItem)*
  (ORDER BY sortItem (',' sortItem)*)? (SKIP_ skip=expression)? (LIMIT limit=expression)?;
projectionItem: expression (AS name)?;
sortItem: expression (ASC | ASCENDING | DESC | DESCENDING)?;

// Patterns

pattern: (variable '=')? (shortest? chain | function=NAME '(' chain ')');
shortest: (ANY | ALL) SHORTEST | SHORTEST pathCount;
chain: nodePattern (edgePattern nodePattern)*;

nodePattern: '(' variable? labels? properties? where? ')' | bare=variable;
labels: (':' name)+;
properties: mapLiteral | parameter;

edgePattern: LT? '-' ('[' edgeDetail ']')? '-' GT? quantifier?;
// After a type, `|` may bring another type or a selector. Where both parse, the earlier wins.
edgeDetail: variable? types? hops? properties? ((BAR | WHERE) selector=expression)?;
types: ':' name ('|' ':'? name)*;
hops: '*' low=INTEGER? (RANGE high=INTEGER?)?;
quantifier: PLUS | STAR | '{' low=INTEGER? (COMMA high=INTEGER?)? '}';

// Expressions, from the loosest operator to the tightest

expression: exclusiveOr (OR exclusiveOr)*;
exclusiveOr: conjunction (XOR conjunction)*;
conjunction: negation (AND negation)*;
negation: NOT* comparison;
comparison: test (operators+=('=' | '<>' | '<' | '<=' | '>' | '>=') test)*;
test: addition testSuffix*;
testSuffix: IS NOT? NULL_ | (IN | STARTS WITH | ENDS WITH | CONTAINS | MATCHES) addition;
addition: product (operators+=('+' | '-') product)*;
product: power (operators+=('*' | '/' | '%') power)*;
power: unary (operators+='^' unary)*;
unary: operators+=('+' | '-')* atom suffix* labels?;
suffix
  : '.' name
  | '[' (RANGE to=expression? | from=expression (RANGE to=expression?)?) ']'
  ;

atom
  : literal
  | parameter
  | '(' expression ')'
  | comprehension
  | listLiteral
  | mapLiteral
  | caseExpression
  | quantified
  | reduction
  | call
  | variable
  ;

literal: INTEGER | FLOAT | SINGLE_QUOTED | DOUBLE_QUOTED | TRUE | FALSE | NULL_;
parameter: '$' (name | INTEGER);
listLiteral: '[' expressions? ']';
mapLiteral: '{' (name ':' expression (',' name ':' expression)*)? '}';
iteration: variable IN expression where?;
comprehension: '[' iteration ('|' expression)? ']';
quantified: kind=(ALL | ANY | NONE | SINGLE) '(' iteration ')';
reduction: REDUCE '(' variable '=' expression ',' iteration '|' expression ')';
caseExpression:
  CASE subject=expression? (WHEN branches+=expression THEN branches+=expression)+
  (ELSE otherwise=expression)? END;
call: variable '(' (STAR | DISTINCT? expressions)? ')';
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
       | REFRESH PATH INDEX sqlName
       | DROP PATH INDEX (IF EXISTS sqlName | sqlName (IF EXISTS)?)
       | SHOW PATH (INDEXES | INDEX));
createPathIndex:
  CREATE PATH INDEX (IF NOT EXISTS sqlName | sqlName (IF NOT EXISTS)?)
  FOR '(' ')' edgePattern '(' ')' SUM expression (USING pathIndexKind)?;
pathIndexKind: HIERARCHY | (SEGMENTS | LANDMARKS | WEIGHT PARTITIONS) indexSize?;
indexSize: '-'? (INTEGER | FLOAT);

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
  | WEIGHT
  ;
