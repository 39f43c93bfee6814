// Restores what push_macros.hpp set aside.
#pragma pop_macro("min")
#pragma pop_macro("max")
