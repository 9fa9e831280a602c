#pragma once

namespace congest {

const char* version();
/// The commit that was built, with "-dirty" if files had changed, or "unknown" outside git.
const char* commit();

}  // namespace congest
