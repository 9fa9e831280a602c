#pragma once

// Compiles a hot function twice, and picks the version with AVX2 and BMI2 at start-up where the processor
// has them. Both give the same results, since contraction of floating-point operations is off.
#if defined(__x86_64__) && defined(__gnu_linux__) && __GNUC__ >= 12 && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__) && !defined(__AVX2__)
#define CONGEST_MULTIVERSION [[gnu::target_clones("arch=x86-64-v3", "default")]]
// For a function that takes long to compile: only the fast version. Call it only if runs_fast_code().
#define CONGEST_FAST_CODE [[gnu::target("avx2,bmi,bmi2,lzcnt,popcnt")]]
#define CONGEST_HAS_FAST_CODE __builtin_cpu_supports("x86-64-v3")
#else
#define CONGEST_MULTIVERSION
#define CONGEST_FAST_CODE
#define CONGEST_HAS_FAST_CODE 1
#endif

namespace congest::detail {
inline bool runs_fast_code() { return CONGEST_HAS_FAST_CODE != 0; }
}  // namespace congest::detail

// For loops of scattered loads, which GCC would pack into vectors lane by lane, at twice the cost.
#if defined(__GNUC__) && !defined(__clang__)
#define CONGEST_SCALAR [[gnu::noinline, gnu::optimize("no-tree-vectorize")]]
#else
#define CONGEST_SCALAR
#endif
