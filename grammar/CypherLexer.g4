// The tokens of wend's Cypher.
lexer grammar CypherLexer;

// A keyword is lexed as a NAME, and given its own type by a table look-up in parser/keywords.cpp.
// That ignores letter case, and keeps the lexer's automaton small enough to start at once.
// Every token from ALL to YIELD is a keyword spelt as its name.
tokens {
  ALL, AND, ANY, AS, ASC, ASCENDING, AVOID, BEGIN, BY, CALL, CASE, CHEAPEST, COMMIT, CONTAINS,
  CREATE, CYPHER, DESC, DESCENDING, DESTINATION, DISTINCT, DROP, DYNAMIC, EDGE, ELSE, END, ENDS,
  EXISTS, EXPLAIN, FALSE, GRAPH, GRAPHS, IF, IN, IS, KEY, LABEL, LIMIT, MATCH, NO, NODE, NONE, NOT,
  NULL_, OPTIONAL, OR, ORDER, PROFILE, PROPERTIES, PROPERTY, REDUCE, REFERENCES, RELATIONSHIP,
  REPLACE, RETURN, ROLLBACK, SHORTEST, SHOW, SINGLE, SKIP_, SOURCE, STARTS, SUM, TABLES, TEMPORARY,
  FOR, FULL, HIERARCHY, INDEX, INDEXES, LANDMARKS, PARTITIONS, PATH, REFRESH, SEGMENTS, USING,
  WEIGHT,
  ASSERT, COLLECT, CONSTRAINT, CONSTRAINTS, COUNT, CSV, DELETE, DETACH, FIELDTERMINATOR, FOREACH,
  FROM, HEADERS, LOAD, MERGE, OFFSET, ON, REMOVE, REQUIRE, SET, UNION, UNIQUE,
  THEN, TRUE, UNWIND, USE, VERTEX, WHEN, WHERE, WITH, XOR, YIELD
}

LPAREN: '(';
RPAREN: ')';
LBRACKET: '[';
RBRACKET: ']';
LBRACE: '{';
RBRACE: '}';
COMMA: ',';
SEMICOLON: ';';
COLON: ':';
RANGE: '..';
DOT: '.';
BAR: '|';
CONCAT: '||';
AMPERSAND: '&';
BANG: '!';
DOLLAR: '$';
PLUS: '+';
MINUS: '-';
STAR: '*';
SLASH: '/';
PERCENT: '%';
CARET: '^';
EQ: '=';
PLUS_EQ: '+=';
NE: '<>';
LE: '<=';
GE: '>=';
LT: '<';
GT: '>';
MATCHES: '=~';

FLOAT: DIGIT* '.' DIGIT+ EXPONENT? | DIGIT+ EXPONENT;
INTEGER: DIGIT+ | '0x' [0-9a-fA-F]+ | '0o' [0-7]+;
SINGLE_QUOTED: '\'' (~['\\] | '\\' .)* '\'';
DOUBLE_QUOTED: '"' (~["\\] | '\\' . | '""')* '"';
BACKTICKED: ('`' ~'`'* '`')+;

SPACE: [ \t\r\n\u000B\f\u00A0\u1680\u2000-\u200A\u2028\u2029\u202F\u205F\u3000\uFEFF]+ -> skip;
LINE_COMMENT: '//' ~[\r\n]* -> skip;
BLOCK_COMMENT: '/*' .*? '*/' -> skip;

NAME: LETTER (LETTER | DIGIT)*;

// No parser rule takes these. They exist so that the error can say what was meant.
BANG_EQ: '!=';
OPEN_COMMENT: '/*';
STRAY: .;

fragment DIGIT: [0-9];
fragment EXPONENT: [eE] [+-]? DIGIT+;
// Beyond ASCII, all but the blocks of spaces, punctuation and symbols.
fragment LETTER:
  [a-zA-Z_\u00AA\u00B5\u00BA\u00C0-\u167F\u1681-\u1FFF\u2C00-\u2FFF\u3001-\uFEFE\uFF00-\u{10FFFF}];
