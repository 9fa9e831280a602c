#define CATCH_CONFIG_RUNNER
#include "tests/helpers.hpp"

int main(int argc, char** argv) {
  congest::log::set_quiet(true);
  Catch::Session session;
  session.configData().warnings = Catch::WarnAbout::NoAssertions;
  const int failures = session.run(argc, argv);
  if (failures != 0) return 1;
  return congest::test::was_skipped() ? 77 : 0;
}
