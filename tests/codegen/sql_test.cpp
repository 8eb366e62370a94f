#include "codegen/dialect.hpp"
#include "tests/support/test_database.hpp"

namespace wend::test {

TEST_SUITE("codegen") {
  TEST_CASE("names are quoted and values bound, after the arguments") {
    const Sql query = sql("SELECT {} WHERE {} IN ({})", Sql::name("a\"; {}"), Sql::value("x'"),
                          SqlList{Sql::argument(0, ColumnType::Integer), Sql::value(1),
                                  Sql::value(1.0), Sql::value(1)});
    CHECK_EQ(query.render(sqliteDialect()).text,
             R"(SELECT "a""; {}" WHERE ?2 IN (?1, ?3, ?4, ?3))");
    const SqlStatement statement = query.render(postgresDialect());
    CHECK_EQ(
        statement.text,
        R"(SELECT "a""; {}" WHERE $2::text IN ($1::bigint, $3::bigint, $4::float8, $3::bigint))");
    CHECK_EQ(Value(statement.constants).toString(), R"(['x\'', 1, 1.0])");
    CHECK_THROWS_AS(Sql::name(std::string("a\0b", 3)), Error);
  }
}

}  // namespace wend::test
