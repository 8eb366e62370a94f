\echo Use CREATE EXTENSION wend to run this script. \quit

-- Both are volatile and unsafe in parallel, since a query may write.

CREATE FUNCTION wend(query text, parameters jsonb DEFAULT '{}') RETURNS SETOF jsonb
AS 'MODULE_PATHNAME', 'wend_objects' LANGUAGE c VOLATILE PARALLEL UNSAFE COST 1000 ROWS 100;

COMMENT ON FUNCTION wend IS 'runs a Cypher statement, and gives each row as an object';

CREATE FUNCTION wend_rows(query text, parameters jsonb DEFAULT '{}') RETURNS SETOF record
AS 'MODULE_PATHNAME', 'wend_rows' LANGUAGE c VOLATILE PARALLEL UNSAFE COST 1000 ROWS 100;

COMMENT ON FUNCTION wend_rows IS 'runs a Cypher statement, and gives its columns as the listed types';
