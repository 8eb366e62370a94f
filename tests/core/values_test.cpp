#include <cmath>

#include "core/compare.hpp"
#include "core/options.hpp"
#include "core/strings.hpp"
#include "tests/support/test_database.hpp"

namespace wend::test {

TEST_SUITE("core") {
  TEST_CASE("as() widens an integer, and refuses any other change of type") {
    CHECK_EQ(Value(2).as<double>(), 2.0);
    CHECK_EQ(errorOf([] { Value(2.0).as<int>(); }).kind(), ErrorKind::Type);
    CHECK_EQ(errorOf([] { Value().as<std::string>(); }).kind(), ErrorKind::Type);
    CHECK_THROWS_AS(Value(300).as<std::uint8_t>(), Error);
  }

  TEST_CASE("values that are the same hash the same") {
    const Value integers = List{1, Map{{"a", 0}}};
    const Value floats = List{1.0, Map{{"a", -0.0}}};
    CHECK(integers == floats);
    CHECK_EQ(ValueHash()(integers), ValueHash()(floats));
    CHECK_NE(ValueHash()(integers), ValueHash()(List{1, Map{{"a", 1}}}));
  }

  TEST_CASE("JSON keeps every digit, and the difference between 1 and 1.0") {
    const std::string text = R"([9007199254740993,1.0,0.30000000000000004,"\u001b\"",{"a":null}])";
    CHECK_EQ(toJson(fromJson(text)), text);
    CHECK_EQ(toJson(List{NAN, -INFINITY}), R"(["NaN","-Infinity"])");
    CHECK_THROWS_AS(fromJson("{"), Error);
    CHECK_THROWS_AS(fromJson(std::string(100'000, '[') + std::string(100'000, ']')), Error);
  }

  TEST_CASE("options read sizes and times, and refuse what they do not know") {
    Options options;
    options.set("memory", "64MB");
    options.set("timeout", "2s");
    CHECK_EQ(options.memoryBytes, 64U << 20U);
    CHECK(options.timeout == std::chrono::seconds(2));
    CHECK_THROWS_AS(options.set("threads", "0"), Error);
    CHECK_THROWS_AS(options.set("memory", "lots"), Error);
    CHECK(says(errorOf([&] { options.set("strategy", "windw"); }).hint(), "window"));
  }

  TEST_CASE("malformed UTF-8 is found where it starts") {
    CHECK_EQ(validUtf8Length("a\xC3\xA9"), 3);
    CHECK_EQ(validUtf8Length("a\xC3"), 1);
    CHECK_EQ(validUtf8Length("ab\xED\xA0\x80"), 2);
  }
}

}  // namespace wend::test
