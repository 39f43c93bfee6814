// Edge lists as people save them.
#include <string>
#include <string_view>

#include "support/reading.hpp"

namespace {

using namespace lodis;
using namespace support;

using namespace std::string_view_literals;

TEST_CASE("a weighted list reads the same however it was saved", "[io]") {
  for (const std::string_view bytes : {
           "ann,bo,1.5\nbo,cy,2\n"sv,
           "ann bo 1.5\r\nbo   cy 2"sv,
           "ann\tbo\t1,5\rbo\tcy\t2\r"sv,
           "\xEF\xBB\xBFSource;Target;Weight\n\"ann\";bo;1,50\n;;\n\nbo ; cy ; 2\n"sv,
           "# bids\nann,bo,15e-1 # keen\n% more\nbo,cy,+2,\n"sv,
           "Bids of the year\n\nfrom,to,score\nann,bo,1.5\nbo,cy,2\n"sv,
           "weight,target,source\n1.5,bo,ann\n2,cy,bo\n"sv,
           "sep=|\nann|bo|1.5\nbo|cy|2\n"sv,
           "ann,bo,1\nbo,ann,1.5\nbo,bo,9\nbo,cy,2\n"sv,
       }) {
    CAPTURE(std::string(bytes));
    CHECK(read_as("f.csv", bytes, {.weighted = true}) == "ann-bo=1.5 bo-cy=2");
  }
}

TEST_CASE("names keep their spelling, in any encoding", "[io]") {
  CHECK(read_as("f", "\xFF\xFE\xE9\0 \0\x2D\x4E\n\0"sv) == "é-中");
  CHECK(read_as("f", "\xFE\xFF\0a\0 \xD8\x3D\xDE\x00"sv) == "a-😀");
  CHECK(read_as("f", "Zo\xEB \x80\n") == "Zoë-€");
  CHECK(read_as("f", "007 7\n99999999999999999999999 7\n") == "007-7 99999999999999999999999-7");
  CHECK(read_as("f", "\"a name that has \"\"quotes\"\", long\";b,c\n") ==
        "a name that has \"quotes\", long-b,c");
  CHECK(read_as("f", "\"Lee, \"\"Al\"\"\",b\nc,b\n") == "Lee, \"Al\"-b c-b");
  check_refused("f",
                "\xFF\xFE"
                "a\0 \0b"sv,
                "cut-off UTF-16");
}

TEST_CASE("a stray byte spoils no other name", "[io]") {
  CHECK(read_as("f", "Zoë Noël\nb \xE9\n") == "Zoë-Noël b-é");
}

TEST_CASE("names that look alike get a note", "[io]") {
  for (const char* other : {"zoë", "Zoë.", "Zoe\xCC\x88", "Ｚｏｅ"}) {
    io::source file = io::decode("f", detail::concat("Zoë b\nb ", other, "\n"));
    CHECK(io::read_network(file).names.size() == 3);
    CHECK(file.notes.at(0).find("look alike") != std::string::npos);
  }
}

TEST_CASE("a long list of numbers reads the same with any blanks", "[io]") {
  std::string plain;
  std::string padded;
  for (int i = 0; i < 200; ++i) {
    const std::string u = i % 70 == 69 ? "007" : std::to_string(i % 9);
    const std::string v = std::to_string(i % 50 == 49 ? 12'345'678'901 : i * 1'000'003LL);
    plain += detail::concat(u, " ", v, "\n");
    padded += detail::concat(" ", u, "  ", v, "\n");
  }
  CHECK(read_as("f", plain) == read_as("f", padded));
  check_refused("f", plain + "1\n" + plain, "f:201:");
}

TEST_CASE("columns are chosen by role, header name or number", "[io]") {
  constexpr std::string_view table = "n,left side,right side,kg\n1,a,b,7\n2,b,c,8\n";
  for (const char* columns : {"_,u,v,w", "Left Side,right side,kg", "w=4,u=2,v=right side"}) {
    CHECK(read_as("f", table, {.columns = columns, .weighted = true}) == "a-b=7 b-c=8");
  }
  check_refused("f", table, "'nope'", {.columns = "nope,kg"});
}

TEST_CASE("with two sides, one name may stand for two vertices", "[io]") {
  CHECK(read_as("f", "1 1\n1 2\n2 1\n", {.bipartite = true}) == "1-1 1-2 2-1");
  CHECK(read_as("f", "1 1\n1 2\n2 1\n") == "1-2");
}

TEST_CASE("an ambiguous table names the flag that settles it", "[io]") {
  check_refused("f", "1 2\n2 3 4\n5 6\n7 8\n",
                "f:2: this line has 3 fields where others have 2. For a hyperedge");
  check_refused("f", "a -> b\nb -> c\n", "--columns u,_,v");
  check_refused("f", "source,target,weight\na,b,1,5\nc,d,2,5\n", "this header has 3 fields");
  check_refused("f", "a b c\nb c d\nc d a\n", "--format hyperedges");
  check_refused("f", "1600000000 1 2\n1600000020 2 3\n", "--columns t,u,v");
  check_refused("f", "4 4\n1 2\n2 3\n3 4\n4 1\n", "--header yes");
  check_refused("f", "a;b;1,500\n", "--decimal-mark", {.weighted = true});
  check_refused("f", "who,whom\na,b\nb,c\nc,a\na,d\nd,b\n", "--header");
  CHECK(read_as("f", "a;b;1,500\n", {.decimal_mark = "point", .weighted = true}) == "a-b=1500");
  CHECK(read_as("f", "1 2\n2 3 4\n5\n", {.format = "hyperedges"}) == "1-2 2-3-4 5");
}

TEST_CASE("a broken table names the line", "[io]") {
  check_refused("f", "1 2\n2 3\n3", "f:3:");
  check_refused("f", "a,b\n#REF!,a\n", "f:2: '#REF!' is a spreadsheet's error");
  check_refused("f", "1,2\n\"2,3\n", "f:2:");
  check_refused("f", "1 2 5\n2 3 heavy\n", "f:2: 'heavy' is not a number", {.weighted = true});
  check_refused("f", "1 2 3e18\n2 3 3e18\n", "f:2: overflow", {.weighted = true});
}

TEST_CASE("weights that cannot be scaled exactly say so", "[io]") {
  io::source file = io::decode("f", "1 2 1e15\n2 3 0.0000001\n");
  CHECK(!io::read_network(file, {.weighted = true}).weights.exact);
  CHECK(file.notes.at(0).find("rounded") != std::string::npos);
}

}  // namespace
