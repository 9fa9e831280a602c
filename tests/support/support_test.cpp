#include "sim/support/files/decode.hpp"
#include "sim/support/portable_math.hpp"
#include "tests/helpers.hpp"

namespace congest::test {
namespace {

TEST_CASE("decimals keep the value that was typed", "[support]") {
  const auto spelled = [](const char* text) {
    return Decimal::parse(text) ? Decimal::parse(text).value_or(Decimal{}).text() : "refused";
  };
  for (const auto& [text, value] : {std::pair{"010", "10"},
                                    {"1e6", "1000000"},
                                    {"+2.50", "2.5"},
                                    {"-.5", "-0.5"},
                                    {"1.5E-3", "0.0015"},
                                    {"-0", "0"},
                                    {"18446744073709551615", "18446744073709551615"},
                                    {"100.", "100"}})
    CHECK(spelled(text) == value);
  for (const char* text : {"", ".", "-", "e5", "1e", "0x10", "1.2.3", "1,5", "nan", "inf", "1e999", "--1"})
    CHECK(spelled(text) == "refused");
  CHECK_FALSE(Decimal::parse("18446744073709551616").value_or(Decimal{}).whole());
  CHECK_FALSE(Decimal::parse("1.5").value_or(Decimal{}).whole());
}

TEST_CASE("the portable exp and log are close to the library's", "[support]") {
  for (int step = -700; step <= 700; step += 7) {
    const double x = step * 0.993;
    CHECK(portable::exp(x) == Approx(std::exp(x)).epsilon(1e-15).scale(0));
    CHECK(portable::log(std::exp(x)) == Approx(x).epsilon(1e-15).scale(0));
  }
  CHECK(portable::log1p(1e-12) == Approx(std::log1p(1e-12)).epsilon(1e-15).scale(0));
}

TEST_CASE("the random stream is SplitMix64", "[support]") {
  Random random(1234567);
  CHECK(random.next() == 6457827717110365317U);
  CHECK(random.next() == 3203168211198807973U);
}

TEST_CASE("text is decoded as people save it", "[support]") {
  using namespace std::string_literals;
  for (const std::string& bytes : {"é 1\nb\n"s, "\xef\xbb\xbfé 1\r\nb\r\n"s, "\xe9 1\rb\r"s,
                                   "é\xc2\xa0"
                                   "1\r\r\nb\r\r\n\x1a"s,
                                   "\xff\xfe\xe9\0 \0001\0\r\0\n\0b\0\n\0"s,
                                   "\xfe\xff\0\xe9\0 \0001\0\n\0b\0\n"s, "\xe9\0 \0001\0\n\0b\0\n\0"s})
    CHECK(to_plain_text(bytes, "x") == "é 1\nb\n");
  CHECK_HAS(error_of([] { to_plain_text("1 2\n3 4\0"s, "x"); }), "x:2: a zero byte");
}

TEST_CASE("compressed files are unpacked, and refused when cut or too large", "[support]") {
  const TemporaryFolder folder;
  std::string text;
  for (int line = 0; line < 100'000; ++line) text += cat(line, '\n');
  write_file(folder / "plain", text);
  const char* command = GENERATE("gzip -c", "xz -1c", "zstd -c", "tar cJf -");
  CAPTURE(command);
  const std::string packed = shell(cat(command, " plain"), folder / "").out;
  CHECK((unpack(packed, "x") == text));
  CHECK_HAS(error_of([&] { unpack(packed.substr(0, packed.size() - 3), "x"); }), "cut short");
  CHECK_HAS(error_of([&] { unpack(packed, "x", 1000); }), "limit");
}

TEST_CASE("a file that is not committed leaves the old one", "[support]") {
  const TemporaryFolder folder;
  write_file(folder / "out", "old");
  AtomicFile(folder / "out").out() << "half";
  CHECK(shell("ls; cat out", folder / "").out == "out\nold");
}

}  // namespace
}  // namespace congest::test
