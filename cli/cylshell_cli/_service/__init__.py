"""The JSON API and the page. This process only routes: every case is read and solved in a worker."""
