// For a Catch2 2 that comes without a compiled main.
#define CATCH_CONFIG_MAIN
#include "catch.hpp"
