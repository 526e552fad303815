"""What-if answers as sentences, cards and curves."""
