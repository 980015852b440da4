"""The dialogs that read and write files."""
