#include "tests/support/test_database.hpp"

namespace wend::test {
namespace {

using namespace std::string_literals;

struct Files {
  ImportReport import(const std::string& nodes, const std::string& edges,
                      ImportRequest request = {}) {
    if (!nodes.empty()) request.nodes.push_back({database.file("nodes.csv", nodes)});
    if (!edges.empty()) request.edges.push_back({database.file("edges.csv", edges)});
    request.replace = true;
    return database.wend().import(request);
  }

  std::string refusal(const std::string& nodes, const std::string& edges) {
    const Error error = errorOf([&] { import(nodes, edges); });
    CHECK_EQ(error.kind(), ErrorKind::Import);
    return error.what();
  }

  std::string paths() { return database.text("MATCH p = ()-[e]->() RETURN p ORDER BY id(e)"); }

  TestDatabase database;
};

std::string utf16(const std::string& latin1) {
  std::string wide = "\xFF\xFE";
  for (const char c : latin1) wide += {c, '\0'};
  return wide;
}

}  // namespace

TEST_SUITE("import") {
  TEST_CASE_FIXTURE(Files, "types come from the whole column, and keys stay as written") {
    const ImportReport report =
        import("id,n,x,ok,zip,xmin\n007,1,1,true,01,\"a,\"\"b\"\"\t\\\nc\"\nNA,NULL,2.5,FALSE,2,\n",
               "km,To,From\n3,NA,007\n");
    CHECK_EQ(database.text("MATCH (n) RETURN n ORDER BY n.id"),
             R"((:Node {id: '007', n: 1, ok: true, x: 1.0, xmin: 'a,"b"\t\\\nc', zip: '01'}); )"
             R"((:Node {id: 'NA', ok: false, x: 2.5, zip: '2'}))");
    CHECK_EQ(database.rows(report.firstQuery).at(0)["total"].as<int>(), 3);
  }

  TEST_CASE_FIXTURE(Files, "columns in memory keep their values' types") {
    ImportRequest request;
    request.edges.push_back({.path = "trips",
                             .columns = {{"source", {"1", "NA"}},
                                         {"target", {"NA", "1"}},
                                         {"km", {2.5, Value()}},
                                         {"zip", {"7", ""}}}});
    import("", "", request);
    CHECK_EQ(database.text("MATCH (a)-[e]->() RETURN a.id, e.km, e.zip ORDER BY a.id"),
             "'1' | 2.5 | '7'; 'NA' | null | ''");

    request.edges[0].columns[2].values.pop_back();
    CHECK(says(errorOf([&] { import("", "", request); }).what(), "trips"));
    CHECK_EQ(database.text("MATCH ()-[e]->() RETURN count(e)"), "2");
  }

  TEST_CASE_FIXTURE(Files, "however a file was saved, it gives the same graph") {
    for (const std::string& edges :
         {"src,dst,km\né,b,1.5\n"s, "\xEF\xBB\xBFsrc,dst,km\r\né,b,1.5\r\n"s,
          "src;dst;km\ré;b;1,5"s, "sep=|\nsrc|dst|km\né|b|1.5\n"s,
          "Roads,,\n\nsrc,dst,km\n,,\n é , \"b\" ,1.5,\n"s, "src\tdst\tkm\n\xE9\tb\t1.5\n"s,
          utf16("src,dst,km\r\n\xE9,b,1.5\r\n")}) {
      import("", edges);
      CHECK_EQ(paths(),
               "(:Node {id: 'é'})-[:EDGE {dst: 'b', km: 1.5, src: 'é'}]->(:Node {id: 'b'})");
    }
  }

  TEST_CASE_FIXTURE(Files, "numbers that have to stay text earn a notice") {
    for (const char* nodes : {"id\n1.0\n2.0\n", "id\n1\n2\nTotal\n", "id,x\n1,(2.5)\n",
                              "id;x\n1;1,234\n", "id,x\n1,1\n2,2\n3,n/a\n"}) {
      CHECK(says(import(nodes, "").notices.at(0).message, " text, since"));
    }
    CHECK(import("id,x\n007,\u22122\n", "").notices.empty());
    CHECK_EQ(database.text("MATCH (n) RETURN n.x"), "-2");
    CHECK(says(refusal("id\néé\n\xFF\n", ""), "line 3 is not UTF-8"));
  }

  TEST_CASE_FIXTURE(Files, "a number's marks are read by the evidence of its column and its file") {
    const auto numbers = [&](const std::string& rows, ImportRequest request = {}) {
      const std::size_t notices = import("id;x;y\n" + rows, "", std::move(request)).notices.size();
      return database.text("MATCH (n) RETURN n.x ORDER BY n.id") +
             (notices > 0 ? " with a notice" : "");
    };
    CHECK_EQ(numbers("1;1.234,5;\n2;2.000;\n"), "1234.5; 2000.0");
    CHECK_EQ(numbers("1;1,234.5;\n2;2,000;\n"), "1234.5; 2000.0");
    CHECK_EQ(numbers("1;1,234;0,5\n"), "1.234");
    CHECK_EQ(numbers("1;1,234;0.5\n"), "1234");
    CHECK_EQ(numbers("1;1.234;0,5\n"), "1.234 with a notice");
    CHECK_EQ(numbers("1;1.234;0,5\n", {.decimal = "comma"}), "1234");
    CHECK_EQ(numbers("1;1,234;\n"), "'1,234' with a notice");
    CHECK_EQ(numbers("1;1,234;\n", {.decimal = "comma"}), "1.234");
    CHECK(numbers("1;192.168.100.101;\n").starts_with("'192.168.100.101'"));
    CHECK_EQ(numbers("1;\"NULL\";\n2;7;\n"), "null; 7");
    CHECK_EQ(numbers("NA;NA;\nUS;7;\n", {.nullWords = {"NA"}}), "null; 7");
    CHECK_EQ(numbers("1;\"\";\n2;a;\n3;;\n"), "''; 'a'; null");
    CHECK_EQ(numbers("\"1\";\"\";\"\"\n\"2\";\"a\";\"\"\n"), "null; 'a'");
  }

  TEST_CASE_FIXTURE(Files, "integers reach to 64 bits, and a declared one may end in .0") {
    import("id,x\n-9223372036854775808,-0\n9223372036854775807,inf\n", "");
    CHECK_EQ(database.text("MATCH (n) RETURN n.id, n.x > 1 ORDER BY n.id"),
             "-9223372036854775808 | false; 9223372036854775807 | true");
    import("id,n:int\n18446744073709551617,12.0\n", "");
    CHECK_EQ(database.text("MATCH (n) RETURN n.id, n.n"), "'18446744073709551617' | 12");
    CHECK(says(refusal("id,n:int\n1,1.000\n", ""), "'1.000' is not of the type"));
  }

  TEST_CASE_FIXTURE(Files, "no row is taken for a title or a header unseen") {
    const auto ends = [&](const std::string& edges) {
      import("", edges);
      return database.text("MATCH (a)-[e]->(b) RETURN a.id, b.id ORDER BY id(e)");
    };
    for (const char* edges :
         {"Roads, 2024\nsrc,dst\n1,2\n", "Made by,me\nat,noon\nvon,nach,km\n1,2,3\n",
          ",von,nach\n0,1,2\n", "# km,source,target\n9,1,2\n", "von,nach,\n1,2\n"}) {
      CHECK_EQ(ends(edges), "1 | 2");
    }
    CHECK_EQ(ends("a b\nb c\n"), "'a' | 'b'; 'b' | 'c'");
    CHECK(says(import("", "a b\nc d\n").notices.at(0).hint, "--columns"));
    CHECK(says(refusal("name\nAnn\nSmith, Bob\nEve\nJo\n", ""), "'Bob' is left over"));
  }

  TEST_CASE_FIXTURE(Files, "ends and headers that may be mistaken earn a notice") {
    for (const char* edges : {"km,from_id,to_id\n7,2,3\n", "source,km,DEST\n2,7,3\n"}) {
      CHECK(says(import("", edges).notices.at(0).hint, "--from"));
    }
    for (const char* edges : {"a,b,toll\n1,2,3\n", "fromNode,toNode,source\n1,2,3\n"}) {
      CHECK(import("", edges).notices.empty());
    }
    ImportRequest named;
    named.columns = {"x", "y"};
    CHECK(says(import("", "a,b\n1,2\n", named).notices.at(0).message, "looks like a header"));
  }

  TEST_CASE_FIXTURE(Files, "the first query sums no dates") {
    CHECK(says(import("", "a,b,fare,creationDate\n1,2,3,4\n").firstQuery, "SUM e.fare"));
    CHECK(says(import("", "a,b,line_id\n1,2,3\n").firstQuery, "SUM 1"));
  }

  TEST_CASE_FIXTURE(Files, "TNTP") {
    const std::string top = "<NUMBER OF LINKS> 1\t\t\n<FIRST THRU NODE> 1\n<END OF METADATA>\n\n";
    import("", top + "~\tinit_node\tterm_node\tb\t;\n\t1\t2\t0.15\t;\n");
    CHECK_EQ(paths(),
             "(:Node {id: 1})-[:EDGE {b: 0.15, init_node: 1, term_node: 2}]->(:Node {id: 2})");
    import("", top + "~ \tInit node \tTerm node \tFree Flow Time\t;\n 1 2  6;\n", {.nodes = {
             { database.file("a_node.tntp", "Node\tX\tY\t;\n1\t5\t6\t;\n2\t7\t8\t;\n") }
           }});
    CHECK_EQ(database.text("MATCH ()-[e]->(b) RETURN e.`Free Flow Time`, b.id, b.X"), "6 | 2 | 7");
    const ImportRequest empty = {.edges = {{database.file("empty_net.tntp", "")}}};
    CHECK(says(errorOf([&] { import("", "", empty); }).what(), "the file is empty"));
  }

  TEST_CASE_FIXTURE(Files, "the ends of several edge files are one table of nodes") {
    const ImportReport report =
        import("", "a c 1\n", {.edges = {{database.file("more", "b a 1\n")}}});
    CHECK_EQ(report.tables.at(0).rows, 3);
    CHECK_EQ(database.text("MATCH (a)-->()-->(c) RETURN a.id, c.id"), "'b' | 'c'");
  }

  TEST_CASE_FIXTURE(Files, "DIMACS and edge lists") {
    for (const char* edges :
         {"c a \"comment\np sp 2 1\nc more\na 1 2 7\n", "# From To\n1\t2\t7\n", "1  2 7\n"}) {
      import("", edges);
      CHECK_EQ(paths(), "(:Node {id: 1})-[:EDGE {weight: 7}]->(:Node {id: 2})");
    }
    CHECK(says(refusal("", "p sp 2 2\na 1 2 7\n"), "promises 2 rows"));
    import("", "a b 1 2\n", {.columns = { "from", "to", "x", "y" }});
    CHECK_EQ(database.text("MATCH (a)-[e]->() RETURN a.id, e.y"), "'a' | 2");
  }

  TEST_CASE_FIXTURE(Files, "Gremlin's and Neo4j's headers") {
    import("~id,~label,code:String,size:double\n1,port,007,2\n2,isle,8,\n",
           "~id,~from,~to,~label,km:int\n9,1,2,sea,5\n");
    CHECK_EQ(paths(),
             "(:port {code: '007', id: 1, size: 2.0})-[:sea {id: 9, km: 5}]->(:isle {code: '8', "
             "id: 2})");
    import("code:ID,:LABEL,tags:int[],x:IGNORE\na,A;B,1;2,x\nb,,,x\n",
           ":START_ID,:TYPE,:END_ID\na,R,b\nb,S,b\n");
    CHECK_EQ(database.text("MATCH p = ()-[:R]->() RETURN p"),
             "(:A:B {code: 'a', tags: [1, 2]})-[:R]->(:Node {code: 'b'})");
  }

  TEST_CASE_FIXTURE(Files, "edges find their ends among several node files") {
    const ImportRequest two = {.nodes = {{database.file("a.csv", "id\n1\n2\n"), "A"},
                                         {database.file("b.csv", "id\n2\n3\n"), "B"}}};
    import("", "from,to\n1,3\n3,1\n", two);
    CHECK_EQ(database.text("MATCH (a)-->(b) RETURN labels(a) + labels(b) ORDER BY a.id"),
             "['A', 'B']; ['B', 'A']");
    import("", ":START_ID(B),:END_ID(A)\n2,2\n", two);
    CHECK_EQ(paths(), "(:B {id: 2})-[:EDGE]->(:A {id: 2})");
    CHECK(says(errorOf([&] { import("", "from,to\n2,2\n", two); }).what(), "is in both"));
  }

  TEST_CASE_FIXTURE(Files, "a bad row is named, and the database stays as it was") {
    import("", "1 2\n");
    CHECK(says(refusal("id\n1\n1\n", ""),
               "nodes.csv:3: the key '1' is a duplicate of that on line 2"));
    CHECK(says(errorOf([&] { import("storm,name\nno,Alder\nno,Brine\n", ""); }).hint(), "--key"));
    CHECK(says(refusal("id\n1\n", "from,to\n1,1\n1,5\n"),
               "edges.csv:3: no node has the key '5' (column 2, `to`)"));
    CHECK(says(refusal("", "from,to,w\n1,2,3\n1,2\n"), "edges.csv:3: this row has 2 fields"));
    CHECK(says(refusal("", "from,to,w:int\n1,2,x\n"), "'x' is not of the type"));
    CHECK(says(refusal("", "from,to\n1,\"2\n3,4\n"), "edges.csv:2: a quote opens"));
    CHECK(says(refusal("", "\n"), "empty"));
    CHECK(says(refusal("", "\x1F\x8B\x08\0\0\0\0\0\0\x03\x4B"s), "cut short"));
    CHECK_EQ(paths(), "(:Node {id: 1})-[:EDGE]->(:Node {id: 2})");
    const ImportReport report = import("id\n1\n", "from,to\n1,5\n1,1\n", {.skipBadRows = true});
    CHECK_EQ(report.tables.at(1).rows, 1);
    CHECK(says(report.notices.at(0).message, "skipped 1 bad row"));
  }

  TEST_CASE_FIXTURE(Files, "an import never touches a user's table") {
    database.sql("CREATE TABLE nodes (id integer PRIMARY KEY)");
    database.sql("INSERT INTO nodes VALUES (42)");
    database.wend().query("CREATE PROPERTY GRAPH imported VERTEX TABLES (nodes)");
    const ImportRequest request = {
        .edges = {{database.file("e.txt", "1 2\n"), "it's `odd`\"; --"}}};
    CHECK(says(errorOf([&] { database.wend().import(request); }).hint(), "--replace"));
    CHECK_EQ(import("", "", request).tables.at(0).name, "nodes_2");
    CHECK_EQ(import("", "", request).tables.at(0).name, "nodes_2");
    CHECK_EQ(database.sql("SELECT id FROM nodes")[0], "42");
    CHECK_EQ(database.rows("MATCH ()-[e]->() RETURN type(e)").at(0)[0], Value("it's `odd`\"; --"));
  }
}

}  // namespace wend::test
