"""What each seat gets, and the entities that state it to a program."""
