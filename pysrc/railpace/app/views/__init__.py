"""The parts of the page, one a file: each turns the session into markup."""
