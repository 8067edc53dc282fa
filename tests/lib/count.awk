# SPDX-License-Identifier: GPL-2.0
# Reads one program's TAP, given its exit status in "status". Prints the numbers
# of passes, failures and skips, then what was wrong beyond failed cases.

/^1\.\.[0-9]+/ {
	plans++
	planned = substr($1, 4) + 0
	if (planned == 0 && toupper($0) ~ /# *SKIP/)
		skipped_whole = 1
}
/^not ok( |$)/ { failed++ }
/^ok( |$)/ { if (toupper($0) ~ /# *SKIP/) skipped++; else passed++ }
/^Bail out!/ { bailed = 1 }

END {
	ran = passed + failed + skipped
	if (status == 124)
		problem = "timed out"
	else if (status != 0 && !failed)
		problem = "exit status " status
	else if (bailed)
		problem = "bailed out"
	else if (plans != 1)
		problem = plans ? "more than one plan" : "no plan"
	else if (planned != ran)
		problem = "planned " planned " cases but ran " ran
	else if (!ran && !skipped_whole)
		problem = "no cases"
	print passed + 0, failed + (problem != ""), skipped + skipped_whole, problem
}
