"""The central bank, news feeds and GDELT over HTTP."""
