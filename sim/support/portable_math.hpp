// exp and log from the four IEEE operations alone. Standard libraries differ in the last bit, which would
// change generated weights and the doubles that kmw sends. Good to a few units in the last place.
#pragma once

namespace congest::portable {

double exp(double x);
double log(double x);
/// ⌊log(x) / divisor⌋ by that log, but mostly at the speed of the platform's own.
double floor_of_log_over(double x, double divisor);
double log1p(double x);
inline double pow(double base, double exponent) { return exp(exponent * log(base)); }

}  // namespace congest::portable
