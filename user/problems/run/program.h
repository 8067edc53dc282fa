/* SPDX-License-Identifier: GPL-2.0 */
/* The former names, until nothing uses them. */
#include "scenario/scenario.h"

#define program scenario
#define PROGRAM_MAX_CELLS SCENARIO_MAX_CELLS
#define PROGRAM_MAX_OBJECTS SCENARIO_MAX_OBJECTS
#define PROGRAM_MAX_OUTCOMES SCENARIO_MAX_OUTCOMES
#define PROGRAM_MAX_UNITS SCENARIO_MAX_UNITS
#define PROGRAM_SAFETY SCENARIO_SAFETY
#define program_call scenario_call
#define program_call_result scenario_call_result
#define program_cell scenario_cell
#define program_check_choice scenario_check_choice
#define program_check_property scenario_check_property
#define program_declare scenario_declare
#define program_misuse scenario_misuse
#define program_must_be_running scenario_must_be_running
#define program_object scenario_object
#define program_options scenario_options
#define program_prepare_call scenario_prepare_call
#define program_tally scenario_tally
#define program_thread scenario_thread
#define program_word scenario_word
