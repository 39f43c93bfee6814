// Sets aside the macros `min` and `max` of <windows.h>, until pop_macros.hpp. A header that is
// public, or uses those names, stands between the two.
#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max
