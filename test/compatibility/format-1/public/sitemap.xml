<?xml version="1.0" encoding="utf-8"?>
<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
<url><loc>https://example.com/blog/2022/brief/</loc><lastmod>2022-05-06T00:00:00Z</lastmod></url>
<url><loc>https://example.com/blog/2021/trip/</loc><lastmod>2021-03-04T00:00:00Z</lastmod></url>
<url><loc>https://example.com/blog/2020/hello/</loc><lastmod>2020-01-02T00:00:00Z</lastmod></url>
<url><loc>https://example.com/blog/</loc></url>
<url><loc>https://example.com/blog/2/</loc></url>
<url><loc>https://example.com/blog/tags/one/</loc></url>
<url><loc>https://example.com/blog/tags/two/</loc></url>
<url><loc>https://example.com/blog/about.html</loc></url>
</urlset>
