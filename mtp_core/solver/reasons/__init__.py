"""Why a problem has no plan, in the user's words, and what would give it one."""
