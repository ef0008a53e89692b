<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom">
<title>Field notes</title>
<id>https://example.com/blog/feed.xml</id>
<link href="https://example.com/blog/"/>
<link href="https://example.com/blog/feed.xml" rel="self"/>
<updated>2022-05-06T00:00:00Z</updated>
<author>
<name>Field notes</name>
</author>
<entry>
<title>Brief</title>
<id>https://example.com/blog/2022/brief/</id>
<link href="https://example.com/blog/2022/brief/"/>
<published>2022-05-06T00:00:00Z</published>
<updated>2022-05-06T00:00:00Z</updated>
<content type="html">&lt;p&gt;It costs $5 and $10, at 12:30.&lt;/p&gt;
</content>
</entry>
<entry>
<title>Trip</title>
<id>https://example.com/blog/2021/trip/</id>
<link href="https://example.com/blog/2021/trip/"/>
<published>2021-03-04T00:00:00Z</published>
<updated>2021-03-04T00:00:00Z</updated>
<category term="one"/>
<content type="html">&lt;p&gt;We went. &lt;img src=&quot;https://example.com/blog/essays/trip/map.svg&quot; alt=&quot;A map&quot;&gt; See &lt;a href=&quot;https://example.com/blog/2020/hello/&quot;&gt;hello&lt;/a&gt;.&lt;/p&gt;
</content>
</entry>
<entry>
<title>Hello</title>
<id>https://example.com/blog/2020/hello/</id>
<link href="https://example.com/blog/2020/hello/"/>
<published>2020-01-02T00:00:00Z</published>
<updated>2020-01-02T00:00:00Z</updated>
<category term="one"/>
<category term="two"/>
<content type="html">&lt;p&gt;It is “quoted” – and noted&lt;sup&gt;&lt;a id=&quot;footnote-ref-1&quot; href=&quot;https://example.com/blog/2020/hello/#footnote-1&quot; data-footnote-ref aria-describedby=&quot;footnote-label&quot;&gt;1&lt;/a&gt;&lt;/sup&gt;.&lt;/p&gt;
&lt;pre class=&quot;shiki&quot; style=&quot;background-color:light-dark(#ffffff,#0d1117);color:light-dark(#1f2328,#e6edf3)&quot; tabindex=&quot;0&quot;&gt;&lt;code class=&quot;language-js&quot;&gt;&lt;span style=&quot;color:light-dark(#cf222e,#ff7b72)&quot;&gt;const&lt;/span&gt; &lt;span style=&quot;color:light-dark(#0550ae,#79c0ff)&quot;&gt;a&lt;/span&gt; &lt;span style=&quot;color:light-dark(#cf222e,#ff7b72)&quot;&gt;=&lt;/span&gt; &lt;span style=&quot;color:light-dark(#0550ae,#79c0ff)&quot;&gt;1&lt;/span&gt;&lt;/code&gt;&lt;/pre&gt;
&lt;section class=&quot;footnotes&quot; data-footnotes&gt;
&lt;h2 id=&quot;footnote-label&quot; class=&quot;sr-only&quot;&gt;Footnotes&lt;/h2&gt;
&lt;ol&gt;
&lt;li id=&quot;footnote-1&quot;&gt;
&lt;p&gt;A note. &lt;a href=&quot;https://example.com/blog/2020/hello/#footnote-ref-1&quot; data-footnote-backref aria-label=&quot;Back to reference 1&quot;&gt;↩&lt;/a&gt;&lt;/p&gt;
&lt;/li&gt;
&lt;/ol&gt;
&lt;/section&gt;
</content>
</entry>
</feed>
