using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace EegRegistry.Tests.Hl7v2;

/// <summary>An MLLP receiver on loopback that misbehaves on request, and hangs up after each answer.</summary>
internal sealed class FaultyReceiver : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly X509Certificate2 _certificate;

    public FaultyReceiver(X509Certificate2 certificate = null)
    {
        _certificate = certificate;
        _listener.Start();
        _ = Task.Run(Listen);
    }

    public string Port => $"{((IPEndPoint)_listener.LocalEndpoint).Port}";

    /// <summary>For the coming messages, one each: an acknowledgement's code, or what happens instead.</summary>
    public ConcurrentQueue<string> Answers { get; } = [];

    public ConcurrentQueue<string> Received { get; } = [];

    public void Dispose() => _listener.Dispose();

    private async Task Listen()
    {
        while (true)
        {
            using var client = await _listener.AcceptTcpClientAsync();
            try
            {
                await Answer(await Secured(client.GetStream()));
            }
            catch (Exception error) when (error is IOException or AuthenticationException)
            {
                // The sender has gone, which some tests bring about.
            }
        }
    }

    private async Task<Stream> Secured(Stream plain)
    {
        if (_certificate is null)
        {
            return plain;
        }

        var secure = new SslStream(plain);
        await secure.AuthenticateAsServerAsync(_certificate);
        return secure;
    }

    private async Task Answer(Stream stream)
    {
        using var block = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        while (!block.ToArray().AsSpan().EndsWith("\u001C\r"u8))
        {
            block.Write(buffer, 0, await stream.ReadAtLeastAsync(buffer, 1));
        }

        string message = Encoding.UTF8.GetString(block.ToArray());
        string answer = Answers.TryDequeue(out string asked) ? asked : "AA";
        Received.Enqueue(message);
        string acknowledgement = answer switch
        {
            "hang-up" or "silence" => "",
            "another's" => "\vMSH|^~\\&\rMSA|AA|another\r\u001C\r",
            _ => $"\vMSH|^~\\&\rMSA|{answer}|{message.Split('|')[9]}|the receiver's reason\r\u001C\r",
        };
        await stream.WriteAsync(Encoding.UTF8.GetBytes(acknowledgement));
        if (answer == "silence")
        {
            await stream.ReadAtLeastAsync(buffer, 1);
        }
    }
}
