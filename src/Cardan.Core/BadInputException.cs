namespace Cardan.Core;

/// <summary>Something the user gave cannot be used. The message names the cause and the place, and is fit to show as it is.</summary>
public class BadInputException(string message, Exception? innerException = null) : Exception(message, innerException);
