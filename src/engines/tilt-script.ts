/**
 * The Ruby that runs a Tilt template. It reads a job as JSON and answers in JSON. The `tilt` command would not do: it
 * cannot be given names that refer to each other, and it escapes nothing.
 */
export const TILT_SCRIPT = String.raw`
require 'json'
require 'cgi'
require 'time'
Encoding.default_external = 'UTF-8'
JOB = JSON.parse(STDIN.read, max_nesting: false)
$stdout = STDERR

class Html < String; end

class SiteTime < Time
  def to_s; strftime('%F'); end
  def format(pattern); strftime(pattern); end
end

class Record
  def self.from(value)
    return value.map { |it| from(it) } if value.is_a?(Array)
    return value unless value.is_a?(Hash)
    raise value['fault'] if value.key?('fault')
    return Html.new(value['html']) if value.key?('html')
    return SiteTime.at(Time.iso8601(value['date']).to_r).localtime(value['date'][-6..]) if value.key?('date')
    return Hash.new { |_, key| Record.from(value['hash'][key.to_s]) }.update(value['hash'].transform_values { |it| from(it) }).extend(Dotted) if value.key?('hash')
    (@made ||= {})[value['id']] ||= new(JOB['records'][value['id']])
  end

  def initialize(record); @record = record; end
  def [](name); Record.from(@record['members'][name.to_s]); end
  def to_s; @record['text'].to_s; end
  def ==(other); other.is_a?(String) ? to_s == other : equal?(other); end
  def respond_to_missing?(name, _); @record['members'].key?(name.to_s); end

  def method_missing(name, *args)
    raise "There is no method #{name}. JavaScript's functions cannot be called from Ruby." unless args.empty?
    self[name]
  end
end

module Dotted
  def method_missing(name, *args); args.empty? ? self[name.to_s] : super; end
  def respond_to_missing?(*); false; end
end

class Page < Record
  def h(value); Html.new(CGI.escapeHTML(value.to_s)); end
  def raw(value); Html.new(value.to_s); end
  def __print(value); value.is_a?(Html) ? value : h(value); end
end

module Escaping
  def add_insert_cmd(out, code)
    super(out, code.start_with?('=') ? code[1..] : "__print((#{code}))")
  end
end

answer = begin
  require 'tilt'
  kind = Tilt["a.#{JOB['extension']}"] or raise "Tilt has no engine for .#{JOB['extension']}"
  if %w[erb rhtml].include?(JOB['extension'])
    require 'tilt/erb'
    ERB::Compiler.prepend(Escaping)
    kind = Tilt::ERBTemplate
  end
  page = Page.new(JOB['records'][0])
  { text: kind.new(JOB['path'], 1) { JOB['source'] }.render(page) { page['body'] } }
rescue LoadError => error
  { missing: (error.path || error.message).split('/').first }
rescue ScriptError, StandardError, SystemStackError => error
  at = /#{Regexp.escape(JOB['path'])}:(\d+):? ?/
  line = [error.message, *error.backtrace].join("\n")[at, 1]
  { fault: error.message.sub(at, '').lines.first.to_s.strip, line: line.to_i }
end
STDOUT.write(JSON.generate(answer))
`
