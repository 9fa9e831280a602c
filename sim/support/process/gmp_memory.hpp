#pragma once

namespace congest {

/// From now on GMP throws std::bad_alloc when memory runs out, where it would end the process.
void make_gmp_throw_bad_alloc();

}  // namespace congest
