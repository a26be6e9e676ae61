"""An outlet's archive of headlines, from its sitemaps alone."""
