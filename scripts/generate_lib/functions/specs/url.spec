# URLs.

parse_url(url, part) -- One part of a URL. `part` is a [`UrlPart`], or a column of their names.
  ("url", UrlPart::%T) => ("url", lit("%T".upper())) for each Protocol UserInfo Host Authority Path Query File Ref
parse_url_with_key(url, part, key) -- With [`UrlPart::Query`], the value of one of the query's parameters.
  ("url", UrlPart::Query, lit("q")) => ("url", lit("QUERY"), lit("q"))
try_parse_url(url, part) @4.0 -- As [`parse_url`], but null for a malformed URL.
  (concat(("url", "s")), UrlPart::Host) => (concat("url", "s"), lit("HOST"))
try_parse_url_with_key(url, part, key) @4.0 -- As [`parse_url_with_key`], but null for a malformed URL.
  ("url", UrlPart::Query, lit("q")) => ("url", lit("QUERY"), lit("q"))
try_url_decode(col) @4.0 -- As [`url_decode`], but null for bad input.
  (concat((lit("%2"), "t")))
url_decode(col) -- Undoes the escapes of a web form.
  (lit("a+b%2Fc"))
url_encode(col) -- Escapes text as a web form does.
  ("s")
